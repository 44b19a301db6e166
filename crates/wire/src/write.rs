//! From values to bytes.

use serde::Serialize;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use crate::{Mismatch, tag};

type Name = &'static str;
type Written<T = ()> = Result<T, Mismatch>;

pub struct Writer(pub Vec<u8>);

impl Writer {
    fn tag(&mut self, tag: u8) -> &mut Self {
        self.0.push(tag);
        self
    }

    fn word(&mut self, tag: u8, word: u64) -> &mut Self {
        self.tag(tag).0.extend_from_slice(&word.to_le_bytes());
        self
    }

    fn bytes(&mut self, tag: u8, bytes: &[u8]) -> &mut Self {
        self.word(tag, bytes.len() as u64).0.extend_from_slice(bytes);
        self
    }

    fn variant(&mut self, number: u32) -> &mut Self {
        self.tag(tag::MAP).word(tag::UNSIGNED, number.into())
    }

    fn done(&mut self) -> Written {
        Ok(())
    }
}

macro_rules! numbers {
    ($tag:ident as $wide:ty: $($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Written {
            self.word(tag::$tag, u64::from_le_bytes(<$wide>::from(value).to_le_bytes())).done()
        }
    )*};
}

impl Serializer for &mut Writer {
    type Ok = ();
    type Error = Mismatch;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    numbers!(UNSIGNED as u64: serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);
    numbers!(SIGNED as i64: serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    numbers!(REAL as f64: serialize_f32 f32, serialize_f64 f64);

    fn serialize_bool(self, value: bool) -> Written {
        self.tag(if value { tag::TRUE } else { tag::FALSE }).done()
    }

    fn serialize_char(self, value: char) -> Written {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, value: &str) -> Written {
        self.bytes(tag::TEXT, value.as_bytes()).done()
    }

    fn serialize_bytes(self, value: &[u8]) -> Written {
        self.bytes(tag::BYTES, value).done()
    }

    fn serialize_none(self) -> Written {
        self.tag(tag::NONE).done()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        value.serialize(self.tag(tag::SOME))
    }

    fn serialize_unit(self) -> Written {
        self.tag(tag::UNIT).done()
    }

    fn serialize_unit_struct(self, _: Name) -> Written {
        self.serialize_unit()
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Written {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: Name, number: u32, _: Name) -> Written {
        self.variant(number).tag(tag::UNIT).tag(tag::END).done()
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        number: u32,
        _: Name,
        value: &T,
    ) -> Written {
        value.serialize(self.variant(number))?;
        self.tag(tag::END).done()
    }

    fn serialize_tuple_variant(self, _: Name, number: u32, _: Name, _: usize) -> Written<Self> {
        Ok(self.variant(number).tag(tag::LIST))
    }

    fn serialize_struct_variant(self, _: Name, number: u32, _: Name, _: usize) -> Written<Self> {
        Ok(self.variant(number).tag(tag::LIST))
    }

    fn serialize_seq(self, _: Option<usize>) -> Written<Self> {
        Ok(self.tag(tag::LIST))
    }

    fn serialize_tuple(self, _: usize) -> Written<Self> {
        Ok(self.tag(tag::LIST))
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Written<Self> {
        Ok(self.tag(tag::LIST))
    }

    fn serialize_struct(self, _: Name, _: usize) -> Written<Self> {
        Ok(self.tag(tag::LIST))
    }

    fn serialize_map(self, _: Option<usize>) -> Written<Self> {
        Ok(self.tag(tag::MAP))
    }
}

/// Each part of a compound value is written as it comes, and a variant has two things to close.
macro_rules! compounds {
    ($($kind:ident: $($add:ident($($name:ty)?)),+ $(; $skip:ident)? => $($end:ident)+;)*) => {$(
        impl $kind for &mut Writer {
            type Ok = ();
            type Error = Mismatch;

            $(fn $add<T: Serialize + ?Sized>(&mut self, $(_: $name,)? value: &T) -> Written {
                value.serialize(&mut **self)
            })+

            $(fn $skip(&mut self, _: Name) -> Written {
                self.tag(tag::NONE).done()
            })?

            fn end(self) -> Written {
                self$(.tag(tag::$end))+.done()
            }
        }
    )*};
}

compounds! {
    SerializeSeq: serialize_element() => END;
    SerializeTuple: serialize_element() => END;
    SerializeTupleStruct: serialize_field() => END;
    SerializeTupleVariant: serialize_field() => END END;
    SerializeMap: serialize_key(), serialize_value() => END;
    SerializeStruct: serialize_field(Name); skip_field => END;
    SerializeStructVariant: serialize_field(Name); skip_field => END END;
}
