//! What a caller asks of the middle end.

/// Each level is derived from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Cr,
    Tr,
    Or,
    Shortcut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Dfs,
    Bfs,
    Fair,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub level: Level,
    pub search: Search,
    /// Whether the binary counts as it runs.
    pub stats: bool,
    pub max_values: Option<u64>,
}
