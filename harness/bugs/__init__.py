"""The corpus, and recognising its bugs in other programs."""
