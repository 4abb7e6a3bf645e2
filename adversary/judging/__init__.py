"""The commands that judge a given strategy on a finite set of graphs."""
