"""What do we tell the committee? Findings and pictures, put in order for a document."""
