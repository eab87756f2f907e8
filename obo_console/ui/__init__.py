"""The console. A screen shows the floor and sends tickets; it holds no rule."""
