//! Unpacks gzip: any number of members, and the zero bytes that tapes and block devices add.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

pub(super) const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Holds the decoder of the current member, until the stream has ended.
pub(super) struct Gunzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Gunzip<R> {
    pub(super) fn new(input: R) -> Self {
        Gunzip(Some(GzDecoder::new(input)))
    }

    /// The input that has not been unpacked yet.
    pub(super) fn rest(&self) -> Option<&R> {
        self.0.as_ref().map(GzDecoder::get_ref)
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.0.as_mut().filter(|_| !buffer.is_empty()) {
            let length = member.read(buffer)?;
            if length > 0 {
                return Ok(length);
            }
            self.0 = match skip_zeros(member.get_mut())? {
                None => None,
                Some(byte) if byte == MAGIC[0] => {
                    self.0.take().map(|member| GzDecoder::new(member.into_inner()))
                }
                Some(_) => {
                    let message = "other data follows the end of the gzip stream";
                    return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
                }
            };
        }
        Ok(0)
    }
}

/// Returns the first byte that is not zero, and leaves it in the input.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<Option<u8>> {
    loop {
        let chunk = input.fill_buf()?;
        let zeros = chunk.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(chunk.first().copied());
        }
        input.consume(zeros);
    }
}
