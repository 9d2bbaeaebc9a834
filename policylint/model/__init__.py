"""The pydantic models: which blocks and fields a policy has."""
