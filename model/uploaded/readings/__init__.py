"""The ways from an upload's series to a `Schedule` of death rates."""
