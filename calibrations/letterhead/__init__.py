"""What a lab states about itself on certificates: its measurement standards, marks and statements."""
