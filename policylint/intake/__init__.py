"""Reviewing what a reviewer receives: a policy file, a filing, or a policy in prose."""
