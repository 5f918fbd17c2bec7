"""Opens files and streams, and decodes their bytes to text."""
