"""The rules, by topic. In a docstring, a transition leaves out the components that only pass along."""
