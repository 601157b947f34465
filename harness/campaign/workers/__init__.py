"""Where a campaign's work is done: in processes of this machine, or on a cluster."""
