"""The role of each column: as the user states it, or as heading and cells leave no doubt."""
