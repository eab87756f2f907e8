"""What has the keyboard when the desk does not: the ticket line, a form, a list to pick from, a page."""
