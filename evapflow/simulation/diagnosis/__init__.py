"""Why a plant has no answer, and the nearest changes that work."""
