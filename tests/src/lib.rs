//! Whole-product tests are in `tests/`.
