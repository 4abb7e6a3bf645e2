"""Pictures of a play: where the vertices go, and the picture as SVG or TikZ."""
