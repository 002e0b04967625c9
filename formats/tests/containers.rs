//! What surrounds a text: gzip, the size limit, and the formats that are refused by name.

use std::io::Write;

use cpdl_formats::{ReadError, ReadErrorKind, ReadOptions, print, read_bytes};

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn read(bytes: &[u8], max_input: Option<usize>) -> Result<String, ReadError> {
    let mut options = ReadOptions::default();
    options.max_input = max_input;
    Ok(print::problem(&read_bytes("input", bytes, &options)?[0].problem).to_string())
}

#[test]
fn only_members_and_zeros_may_follow_a_gzip_member() {
    let (first, second) = (gzip(b"p &"), gzip(b" q"));
    let padded = [&first[..], &second, &[0; 100_000]].concat();
    assert_eq!(read(&padded, None).unwrap(), "local p & q\n");
    let trailing = [&second[..], b"\0\0 & r"].concat();
    assert!(read(&trailing, None).unwrap_err().message().contains("other data follows"));
    for cut in 2..second.len() {
        assert_eq!(read(&second[..cut], None).unwrap_err().kind(), ReadErrorKind::Io);
    }
}

#[test]
fn the_limit_counts_the_unpacked_bytes() {
    let text = format!("{:>5000}", "p").into_bytes();
    for bytes in [gzip(&text), text] {
        assert_eq!(read(&bytes, Some(5000)).unwrap(), "local p\n");
        let error = read(&bytes, Some(4999)).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::TooLarge);
        assert!(error.to_string().contains("--max-input"));
    }
}

#[test]
fn a_text_that_packs_very_well_is_read_whole() {
    let bytes = [gzip(b"p &"), gzip(&[b' '; 1 << 20]).repeat(34), gzip(b"q")].concat();
    assert_eq!(read(&bytes, None).unwrap(), "local p & q\n");
    assert_eq!(read(&bytes, Some(34 << 20)).unwrap_err().kind(), ReadErrorKind::TooLarge);
}

#[test]
fn other_formats_are_refused_by_name_whatever_the_extension() {
    let tar = [&[b'a'; 257][..], b"ustar\x0000"].concat();
    let cases: [(&[u8], &str); 10] = [
        (b"PK\x03\x04\x14\0\xff", "unzip"),
        (b"BZh91AY&SY\xf0", "bzip2 -dk"),
        (b"\xfd7zXZ\0\0\x04", "xz -dk"),
        (b"\x28\xb5\x2f\xfd\x24", "zstd -d"),
        (&gzip(&tar), "tar -xf"),
        (&gzip(&gzip(b"p")), "gzip -dk"),
        (b"; zoo\n(define-concept Cat Pet)", "KRSS"),
        (b"[ {\"@id\": \"urn:zoo\"} ]", "JSON-LD"),
        (b"c two clauses\np cnf 2 2\n1 0\n2 0", "DIMACS"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ];
    for (bytes, words) in cases {
        for name in ["input", "input.owl", "input.cpdl", "input.lwb", "input.intohylo"] {
            let error = read_bytes(name, bytes, &ReadOptions::default()).unwrap_err();
            assert!(error.message().contains(words), "{error}");
        }
    }
}
