"""The practice floor and the drills. Both send ordinary tickets through a station."""
