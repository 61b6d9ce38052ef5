"""What a schedule must stand up to before it is shown."""
