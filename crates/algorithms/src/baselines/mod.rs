//! The known algorithms that the paper compares itself with.
