//! The shape of the JSON. Keys that are not known here are gathered in `unknown`, to be reported.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// Keys and values, in the order of the file.
pub(super) type Entries = Map<String, Value>;

/// What every preset begins with, whatever its version.
#[derive(Debug, Deserialize)]
pub(super) struct Header {
    pub format: Option<u64>,
    pub kind: Option<String>,
}

/// A whole file, or a part or program inside one. Each takes the keys that mean something to it, and
/// what it leaves is reported too.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Document {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub category: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub description: String,
    #[serde(skip_serializing_if = "Entries::is_empty")]
    pub params: Entries,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub macros: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub routes: Vec<RouteEntry>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub partials: BTreeMap<String, Vec<f32>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub tables: BTreeMap<String, TableEntry>,
    /// A part's take, as Base64.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub take: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Document>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rack_routes: Vec<RackRouteEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tuning: Option<TuningEntry>,
    /// The drummer's custom style, a sentence to a line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drum_style: Vec<String>,
    /// The lanes of the slots that are not playing, by number.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub slots: BTreeMap<String, Entries>,
    /// Given only while `sequencer.slot` is waiting for its bar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub playing_slot: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub programs: Vec<Document>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub controllers: BTreeMap<String, String>,
    #[serde(flatten)]
    pub unknown: Entries,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct RouteEntry {
    pub source: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<String>,
    pub destination: String,
    pub amount: Value,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curve: Option<Value>,
    #[serde(flatten)]
    pub unknown: Entries,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct RackRouteEntry {
    /// Counted from one.
    pub part: Option<usize>,
    pub source: String,
    pub destination: String,
    pub amount: Value,
    #[serde(flatten)]
    pub unknown: Entries,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct TuningEntry {
    pub pitches: Vec<f32>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unmapped: Vec<u8>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<FileEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub keymap: Option<FileEntry>,
    #[serde(flatten)]
    pub unknown: Entries,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct FileEntry {
    pub name: String,
    pub text: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct TableEntry {
    #[serde(default)]
    pub name: String,
    pub frame_size: usize,
    /// `stated`, `guessed` or `chosen`.
    #[serde(default)]
    pub origin: String,
    /// Little-endian floats in a zlib stream, as Base64.
    pub samples: String,
    #[serde(flatten)]
    pub unknown: Entries,
}
