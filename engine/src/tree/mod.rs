//! The editor's tree: how it is stored, and how it is parsed again after an edit.

pub mod reparse;
pub mod store;
