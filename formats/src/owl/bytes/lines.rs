//! Finds the line of an offset, for offsets that only grow.

pub(super) struct Lines<'a> {
    text: &'a [u8],
    line: usize,
    /// The offset at which the next line starts.
    next: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Lines { text: text.as_bytes(), line: 0, next: 0 }
    }

    #[inline]
    pub(super) fn at(&mut self, offset: usize) -> usize {
        while self.next <= offset.min(self.text.len()) {
            let rest = &self.text[self.next..];
            let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            self.next += end + if rest[end..].starts_with(b"\r\n") { 2 } else { 1 };
            self.line += 1;
        }
        self.line
    }
}
