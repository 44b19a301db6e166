//! Text from bytes as people save them, and back again.

/// Windows-1252 from 0x80 to 0x9F. Everywhere else it agrees with Unicode.
const WINDOWS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const MARK: &str = "\u{feff}";

/// How a file stores its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    form: Form,
    /// Whether it starts with a byte-order mark.
    marked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// It gives every byte a character of its own, so comments in any other code page are written back intact.
    Windows1252,
}

impl Encoding {
    /// Goes by the byte-order mark, then by the zero bytes of UTF-16, then by whether the bytes are UTF-8.
    pub fn of(bytes: &[u8]) -> Self {
        let (form, marked) = match bytes {
            [0xef, 0xbb, 0xbf, ..] => (Form::Utf8, true),
            [0xff, 0xfe, ..] => (Form::Utf16 { big_endian: false }, true),
            [0xfe, 0xff, ..] => (Form::Utf16 { big_endian: true }, true),
            _ => (unmarked_form(bytes), false),
        };
        Self { form, marked }
    }

    /// The text, without its byte-order mark. What is damaged becomes U+FFFD, which only a comment may hold.
    pub fn decode(self, bytes: &[u8]) -> String {
        let text: String = match self.form {
            Form::Utf8 => String::from_utf8_lossy(bytes).into_owned(),
            Form::Windows1252 => bytes.iter().map(|byte| windows_character(*byte)).collect(),
            Form::Utf16 { big_endian } => {
                let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
                char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
            }
        };
        text.strip_prefix(MARK).map(str::to_owned).unwrap_or(text)
    }

    /// The bytes of `text`. A character that Windows-1252 lacks becomes `?`.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = [if self.marked { MARK } else { "" }, text].concat();
        match self.form {
            Form::Utf8 => text.into_bytes(),
            Form::Windows1252 => text.chars().map(windows_byte).collect(),
            Form::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Form::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

fn unmarked_form(bytes: &[u8]) -> Form {
    // In UTF-16 every ASCII character has a zero byte, always on the same side. Other text has none at all.
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    if first.abs_diff(second) > bytes.len() / 16 {
        return Form::Utf16 { big_endian: first > second };
    }
    // A UTF-8 file may have a damaged byte, and a legacy one may have a pair that reads as UTF-8 by chance.
    let valid: usize = bytes.utf8_chunks().map(|c| c.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if invalid == 0 || valid > invalid { Form::Utf8 } else { Form::Windows1252 }
}

fn windows_character(byte: u8) -> char {
    WINDOWS.get(usize::from(byte.wrapping_sub(0x80))).copied().unwrap_or(char::from(byte))
}

fn windows_byte(character: char) -> u8 {
    match WINDOWS.iter().position(|known| *known == character) {
        Some(index) => 0x80 + index as u8,
        None => u8::try_from(character).unwrap_or(b'?'),
    }
}
