//! One program for all, since each would link some 600 parsers.

mod agreement;
mod context;
mod lexers;
mod partial;
mod recovery;
mod roles;
mod shorthand;
mod trees;
