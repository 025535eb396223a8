"""Each public function reads its arguments, looks up what they ask for, and returns a result."""
