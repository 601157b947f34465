"""From a difference to a finding: confirm it alone, reduce it, blame it, and tell it from others."""
