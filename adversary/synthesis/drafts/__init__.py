"""Small changes to a list of rules, and a quick way to throw out those that lose."""
