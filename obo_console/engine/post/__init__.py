"""The post's own business, across all desks: days, members, an order's routing, breaks and corrections."""
