"""The words: one narrator for each module of `theory`, from its working to numbered steps."""
