"""What every search runs within: its limits, the machine's cores and memory, threads and processes."""
