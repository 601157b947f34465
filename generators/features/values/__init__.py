"""Constants, big integers and typed data."""
