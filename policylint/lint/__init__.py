"""Rules, findings, waivers and the runner."""
