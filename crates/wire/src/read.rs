//! From bytes to values. Each method calls just one of its visitor's, so the linker drops the others.

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use crate::{Mismatch, tag};

type Name = &'static str;
type Read<T> = Result<T, Mismatch>;

/// The bytes that are left.
pub struct Reader<'de>(pub &'de [u8]);

impl<'de> Reader<'de> {
    fn is_at(&self, tag: u8) -> bool {
        self.0.first() == Some(&tag)
    }

    fn takes(&mut self, tag: u8) -> bool {
        self.is_at(tag) && self.0.split_off_first().is_some()
    }

    fn pass(&mut self, tag: u8) -> Read<()> {
        if self.takes(tag) { Ok(()) } else { Err(Mismatch) }
    }

    fn word(&mut self, tag: u8) -> Read<[u8; 8]> {
        self.pass(tag)?;
        let (word, rest) = self.0.split_first_chunk().ok_or(Mismatch)?;
        self.0 = rest;
        Ok(*word)
    }

    fn unsigned(&mut self) -> Read<u64> {
        if self.takes(tag::NONE) { Ok(0) } else { self.word(tag::UNSIGNED).map(u64::from_le_bytes) }
    }

    fn signed(&mut self) -> Read<i64> {
        self.word(tag::SIGNED).map(i64::from_le_bytes)
    }

    fn real(&mut self) -> Read<f64> {
        self.word(tag::REAL).map(f64::from_le_bytes)
    }

    fn boolean(&mut self) -> Read<bool> {
        if self.takes(tag::FALSE) || self.takes(tag::NONE) {
            Ok(false)
        } else {
            self.pass(tag::TRUE).map(|()| true)
        }
    }

    fn counted(&mut self, tag: u8) -> Read<&'de [u8]> {
        if self.takes(tag::NONE) {
            return Ok(&[]);
        }
        let length = usize::try_from(u64::from_le_bytes(self.word(tag)?)).map_err(|_| Mismatch)?;
        self.0.split_off(..length).ok_or(Mismatch)
    }

    fn bytes(&mut self) -> Read<&'de [u8]> {
        self.counted(tag::BYTES)
    }

    fn text(&mut self) -> Read<&'de str> {
        str::from_utf8(self.counted(tag::TEXT)?).map_err(|_| Mismatch)
    }

    fn entries(&mut self, tag: u8) -> Read<Entries<'_, 'de>> {
        let is_over = self.takes(tag::NONE);
        if !is_over {
            self.pass(tag)?;
        }
        Ok(Entries { reader: self, is_over })
    }

    /// A missing end needs no error here: what is left over fails the next read, or the last check.
    fn closed<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let value = read(self);
        self.takes(tag::END);
        value
    }

    fn fields<V: Visitor<'de>>(&mut self, visitor: V) -> Read<V::Value> {
        self.pass(tag::LIST)?;
        self.closed(|reader| visitor.visit_seq(Fields(reader)))
    }
}

macro_rules! simple {
    ($($read:ident, $visit:ident: $($method:ident)+;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            visitor.$visit(self.$read()?)
        }
    )+)*};
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Mismatch;

    simple! {
        boolean, visit_bool: deserialize_bool;
        unsigned, visit_u64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        signed, visit_i64: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64;
        real, visit_f64: deserialize_f32 deserialize_f64;
        text, visit_borrowed_str: deserialize_char deserialize_str deserialize_string deserialize_identifier;
        bytes, visit_borrowed_bytes: deserialize_bytes deserialize_byte_buf;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match *self.0.first().ok_or(Mismatch)? {
            tag::UNIT => self.deserialize_unit(visitor),
            tag::FALSE | tag::TRUE => self.deserialize_bool(visitor),
            tag::UNSIGNED => self.deserialize_u64(visitor),
            tag::SIGNED => self.deserialize_i64(visitor),
            tag::REAL => self.deserialize_f64(visitor),
            tag::TEXT => self.deserialize_str(visitor),
            tag::BYTES => self.deserialize_bytes(visitor),
            tag::LIST => self.deserialize_seq(visitor),
            tag::MAP => self.deserialize_map(visitor),
            _ => self.deserialize_option(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.takes(tag::NONE) {
            return visitor.visit_none();
        }
        self.pass(tag::SOME)?;
        visitor.visit_some(self)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.pass(tag::UNIT)?;
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: Name, visitor: V) -> Read<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: Name, visitor: V) -> Read<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(self.entries(tag::LIST)?)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_map(self.entries(tag::MAP)?)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.fields(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: Name, _: usize, visitor: V) -> Read<V::Value> {
        self.fields(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: Name, _: &'static [Name], visitor: V) -> Read<V::Value> {
        self.fields(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: Name, _: &'static [Name], visitor: V) -> Read<V::Value> {
        self.pass(tag::MAP)?;
        self.closed(|reader| visitor.visit_enum(reader))
    }
}

/// Those of a struct or a tuple. That they never run out lets the compiler drop the code for missing ones.
struct Fields<'a, 'de>(&'a mut Reader<'de>);

impl<'de> SeqAccess<'de> for Fields<'_, 'de> {
    type Error = Mismatch;

    #[inline(always)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        seed.deserialize(&mut *self.0).map(Some)
    }

    #[inline(always)]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Read<Option<T>> {
        T::deserialize(&mut *self.0).map(Some)
    }
}

/// Those of a list or a map.
struct Entries<'a, 'de> {
    reader: &'a mut Reader<'de>,
    is_over: bool,
}

impl<'de> SeqAccess<'de> for Entries<'_, 'de> {
    type Error = Mismatch;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        self.is_over = self.is_over || self.reader.takes(tag::END);
        if self.is_over { Ok(None) } else { seed.deserialize(&mut *self.reader).map(Some) }
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = Mismatch;

    fn next_key_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<T::Value> {
        seed.deserialize(&mut *self.reader)
    }
}

impl<'de> EnumAccess<'de> for &mut Reader<'de> {
    type Error = Mismatch;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<(T::Value, Self)> {
        Ok((seed.deserialize(self.unsigned()?.into_deserializer())?, self))
    }
}

impl<'de> VariantAccess<'de> for &mut Reader<'de> {
    type Error = Mismatch;

    fn unit_variant(self) -> Read<()> {
        self.pass(tag::UNIT)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<T::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.fields(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &'static [Name], visitor: V) -> Read<V::Value> {
        self.fields(visitor)
    }
}
