"""The starter policies that `policylint init` writes."""
