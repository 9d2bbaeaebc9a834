"""The Lark grammar of the policy language."""
