//! Locally consistent partitioning sets and difference covers.
