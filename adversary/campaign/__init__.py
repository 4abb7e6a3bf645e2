"""Campaigns: scripted runs that are cut into shards, keep their results, and resume."""
