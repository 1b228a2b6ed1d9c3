"""What each release wrote and offered, kept so that later builds can be held to it."""
