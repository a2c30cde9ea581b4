//! Graph constraints in memory that the caller owns.
#![no_std]
