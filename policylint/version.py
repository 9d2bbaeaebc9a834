"""The release, for the modules that stamp it on their output."""

__version__ = "1.2.0"
