"""The ticket language: text in, a command out. Every key, form, file and FIX order comes through here."""
