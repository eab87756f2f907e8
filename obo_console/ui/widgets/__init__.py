"""The widgets that every screen is made of. They draw only their visible lines."""
