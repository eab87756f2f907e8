"""The stock desk: Chapter 30, and the Intermarket Trading System."""
