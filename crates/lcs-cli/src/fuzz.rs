//! Doors into the private parsers, which exist only in a `cargo fuzz` build.
