"""What a case may say, one file a section."""
