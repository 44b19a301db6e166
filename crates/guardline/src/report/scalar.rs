//! Reads values of either type. Deriving that would link serde's buffer for any data into the page.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, Unexpected, Visitor};

use crate::{ExactValue, Value};

struct Scalar<T>(fn(bool) -> T, fn(f64) -> Option<T>, fn(&str) -> Option<T>);

impl<T> Visitor<'_> for Scalar<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the value of a variable")
    }

    fn visit_bool<E>(self, value: bool) -> Result<T, E> {
        Ok(self.0(value))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<T, E> {
        self.1(value).ok_or_else(|| E::invalid_type(Unexpected::Float(value), &self))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<T, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<T, E> {
        self.visit_f64(value as f64)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        self.2(text).ok_or_else(|| E::invalid_type(Unexpected::Str(text), &self))
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Scalar(Self::Bool, |value| Some(Self::Real(value)), |_| None))
    }
}

impl<'de> Deserialize<'de> for ExactValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Scalar(Self::Bool, |_| None, |text| Some(Self::Real(text.to_owned()))))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::from_str;

    use super::*;

    #[test]
    fn each_kind_reads_its_own_json_and_no_other() {
        let values: Vec<Value> = from_str("[true, 2, -3, 0.5]").unwrap();
        assert_eq!(values, [Value::Bool(true), Value::Real(2.0), Value::Real(-3.0), Value::Real(0.5)]);
        let exact: Vec<ExactValue> = from_str(r#"[false, "1/3"]"#).unwrap();
        assert_eq!(exact, [ExactValue::Bool(false), ExactValue::Real("1/3".to_owned())]);
        assert!(from_str::<Value>(r#""1/3""#).is_err() && from_str::<ExactValue>("1").is_err());
    }
}
