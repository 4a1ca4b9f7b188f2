"""Instances and schedules in the words of their users, and the border to the solver."""
