//! A sequence of entries that moves to a temporary file once it is large.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Mutex;

#[derive(Debug)]
pub struct Spool {
    pub words_in_memory: usize,
    /// The newest entries.
    tail: Vec<u32>,
    file: Option<Mutex<File>>,
    /// The first byte and the number of bytes of each chunk in the file.
    chunks: Vec<(u64, usize)>,
    /// After a failed write the entries stay in memory.
    write_failed: bool,
}

impl Spool {
    pub fn new(words_in_memory: usize) -> Spool {
        let (tail, chunks) = (Vec::new(), Vec::new());
        Spool { words_in_memory, tail, file: None, chunks, write_failed: false }
    }

    /// Where to append the words of one entry.
    #[inline]
    pub fn entry(&mut self) -> &mut Vec<u32> {
        if self.tail.len() > self.words_in_memory && !self.write_failed {
            self.write_failed = self.spill().is_err();
        }
        &mut self.tail
    }

    #[cold]
    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(Mutex::new(tempfile::tempfile()?)),
        };
        let file = file.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner());
        let start = file.seek(SeekFrom::End(0))?;
        for piece in self.tail.chunks(1 << 14) {
            file.write_all(
                piece.iter().map(|word| word.to_ne_bytes()).collect::<Vec<_>>().as_flattened(),
            )?;
        }
        self.chunks.push((start, 4 * self.tail.len()));
        self.tail.clear();
        Ok(())
    }

    /// How many chunks there are; each holds whole entries.
    pub fn chunk_count(&self) -> usize {
        self.chunks.len() + 1
    }

    /// The words of a chunk, read into `buffer` if they are in the file.
    pub fn chunk<'a>(&'a self, index: usize, buffer: &'a mut Vec<u32>) -> io::Result<&'a [u32]> {
        let (Some(&(start, length)), Some(file)) = (self.chunks.get(index), &self.file) else {
            return Ok(&self.tail);
        };
        let mut file = file.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let mut bytes = [0; 1 << 16];
        file.seek(SeekFrom::Start(start))?;
        buffer.clear();
        while 4 * buffer.len() < length {
            let piece = &mut bytes[..(length - 4 * buffer.len()).min(1 << 16)];
            file.read_exact(piece)?;
            buffer.extend(piece.as_chunks().0.iter().map(|&word| u32::from_ne_bytes(word)));
        }
        Ok(buffer)
    }
}
