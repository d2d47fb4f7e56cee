"""What the page needs to answer for any site as ``loadatlas site`` does."""
