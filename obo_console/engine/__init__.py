"""The rules. A command and a time go in; events or one refusal come out. No clock, randomness or I/O."""
