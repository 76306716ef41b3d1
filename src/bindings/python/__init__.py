"""Lets type checkers read the binding as a package. A build writes its own in place of this."""
