//! Finding real files. They keep their whole paths, since many have the same name and a miss must be traceable.

use std::fs;
use std::path::PathBuf;

pub struct Files(Vec<PathBuf>);

impl Files {
    pub fn under(mut folders: Vec<PathBuf>) -> Result<Self, String> {
        let mut files = Vec::new();
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?.flatten() {
                if entry.path().is_dir() { &mut folders } else { &mut files }.push(entry.path());
            }
        }
        files.sort();
        Ok(Self(files))
    }

    /// The path and text of each file with this extension.
    pub fn read(&self, extension: &str) -> Vec<(String, String)> {
        let paths = self.0.iter().filter(|path| path.extension().is_some_and(|other| other == extension));
        paths.filter_map(|path| Some((path.display().to_string(), fs::read_to_string(path).ok()?))).collect()
    }
}
