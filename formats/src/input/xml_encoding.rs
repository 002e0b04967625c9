//! Decodes XML in the encoding that it declares.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::error::ReadError;
use super::warning::Warning;

/// Whether the bytes start as only XML does, with no byte-order mark.
pub(super) fn is_xml(bytes: &[u8]) -> bool {
    let Some(tag) = bytes.trim_ascii_start().strip_prefix(b"<") else { return false };
    let mut words = tag[..tag.len().min(256)].split(u8::is_ascii_whitespace);
    [&b"?xml"[..], b"!DOCTYPE", b"!--"].iter().any(|start| tag.starts_with(start))
        || words.any(|word| word.starts_with(b"xmlns=") || word.starts_with(b"xmlns:"))
}

/// Warns if text that was decoded by its byte-order mark declares an encoding outside Unicode.
pub(super) fn contradiction(text: &str) -> Option<Warning> {
    let label = declared(text.as_bytes())?.to_ascii_uppercase();
    (!["UTF", "UCS", "UNICODE"].iter().any(|name| label.contains(name)) && !text.is_ascii()).then(|| {
        let label = label.escape_debug();
        Warning::at(1, format!("the file is read as Unicode, which its first bytes show; it declares the encoding {label}"))
    })
}

/// The text of a document that [`is_xml`].
pub(super) fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    let label = declared(&bytes).unwrap_or("UTF-8").to_ascii_uppercase();
    let broken = |valid: &str| {
        let message = format!("this byte is not {label}, which is the encoding of the XML");
        let help = "name the right encoding in `<?xml … ?>`, or save the file as UTF-8";
        ReadError::at(valid, valid.len(), message).with_help(help.to_owned())
    };
    let encoding = Encoding::for_label_no_replacement(label.as_bytes());
    let shifts = ["UTF-7", "2022", "HZ"].iter().any(|name| label.contains(name));
    match encoding {
        // Text in memory is often saved as UTF-8 under the declaration of UTF-16.
        Some(encoding) if ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) => {
            if label.contains("ASCII") {
                let length = Encoding::ascii_valid_up_to(&bytes);
                if length < bytes.len() {
                    return Err(broken(&String::from_utf8_lossy(&bytes[..length])));
                }
            }
            transcode(&bytes, encoding, &label).map_err(|valid| broken(&valid))
        }
        None if shifts || !bytes.is_ascii() => {
            let help = "convert it with `iconv -t UTF-8`, and change the declaration";
            Err(ReadError::at("", 0, format!("the encoding {} is not read", label.escape_debug()))
                .with_help(help.to_owned()))
        }
        _ => String::from_utf8(bytes).map_err(|error| {
            broken(error.as_bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid()))
        }),
    }
}

fn declared(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = declaration.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).map(str::trim)
}

/// The text, or else the part of it before the first bad byte.
fn transcode(bytes: &[u8], encoding: &'static Encoding, label: &str) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut rest) = (String::new(), bytes);
    loop {
        text.reserve(rest.len() + 16);
        match decoder.decode_to_string_without_replacement(rest, &mut text, true) {
            (DecoderResult::InputEmpty, _) => break,
            (DecoderResult::OutputFull, used) => rest = &rest[used..],
            (DecoderResult::Malformed(..), _) => return Err(text),
        }
    }
    // The crate follows browsers, which read three parts of ISO 8859 as Windows code pages.
    let is_control = |byte: u8| (0x80..0xa0).contains(&byte);
    let is_iso = encoding.is_single_byte() && (label.contains("8859") || label.starts_with('L'));
    if is_iso && bytes.iter().any(|&byte| is_control(byte)) {
        let restore = |(c, &byte): (char, &u8)| if is_control(byte) { char::from(byte) } else { c };
        text = text.chars().zip(bytes).map(restore).collect();
    }
    Ok(text)
}
