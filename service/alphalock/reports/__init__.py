"""What people read: plan text, diagrams, HTML reports and CSV tables."""
