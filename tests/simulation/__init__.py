"""A seeded floor that sends valid and invalid tickets to every desk, and checks all that follows from each."""
