//! Every shape that serde derives comes back as it went in.

use std::collections::BTreeMap;
use std::fmt::Debug;

use guardline_wire::{Mismatch, from_bytes, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Variant {
    Unit,
    Wrapped(Option<Option<u8>>),
    Tuple(i32, char),
    Named { ends: [f64; 2], nothing: () },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Bool(bool),
    Real(f64),
    Text(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Sparse {
    #[serde(skip_serializing_if = "Option::is_none")]
    option: Option<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    list: Vec<Variant>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    map: BTreeMap<String, Untagged>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    flag: bool,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat {
    #[serde(flatten)]
    inner: Sparse,
    after: Sparse,
}

fn full() -> Sparse {
    let values = [Untagged::Bool(true), Untagged::Real(1.0), Untagged::Text("1/3".into())];
    Sparse {
        option: Some(usize::MAX),
        list: vec![
            Variant::Unit,
            Variant::Wrapped(Some(None)),
            Variant::Wrapped(None),
            Variant::Tuple(-7, 'é'),
            Variant::Named { ends: [f64::NEG_INFINITY, 0.1], nothing: () },
        ],
        map: ["a", "b", "c"].map(String::from).into_iter().zip(values).collect(),
        text: "x ≤ 1".into(),
        flag: true,
        bytes: vec![0, 12, 255],
    }
}

fn assert_returns<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    assert_eq!(from_bytes(&to_bytes(&value).unwrap()), Ok(value));
}

#[test]
fn structs_variants_and_untagged_values_return() {
    assert_returns(Ok::<_, String>((full(), vec![full(), full()])));
}

#[test]
fn skipped_fields_return_empty() {
    assert_returns((Sparse::default(), 1));
}

#[test]
fn flattened_structs_return() {
    assert_returns(Flat { inner: full(), after: Sparse::default() });
    assert_returns(Flat { inner: Sparse::default(), after: full() });
}

#[test]
fn a_cut_message_or_another_type_is_refused() {
    let bytes = to_bytes(&vec![full()]).unwrap();
    for length in 0..bytes.len() {
        assert_eq!(from_bytes::<Vec<Sparse>>(&bytes[..length]), Err(Mismatch));
    }
    let triple = to_bytes(&(1_u8, 2_u8, 3_u8)).unwrap();
    assert_eq!(from_bytes::<(u8, u8)>(&triple), Err(Mismatch));
    assert_eq!(from_bytes::<(u8, u8, u8, u8)>(&triple), Err(Mismatch));
    assert_eq!(from_bytes::<(u8, u8, String)>(&triple), Err(Mismatch));
}
