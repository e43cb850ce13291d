//! The streams of a running program.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Write};

use super::Streams;

/// How many streams may be open, the standard ones included. It is the lowest usual limit of a
/// process's open files.
const MAX_STREAMS: usize = 256;
/// Input, output and errors.
const STANDARD: usize = 3;

pub(super) struct Files<'a, 's> {
    pub arguments: &'a [OsString],
    streams: Vec<Stream<'s>>,
    /// Whether a person may be reading the output as it comes.
    is_watched: bool,
}

enum Stream<'s> {
    Closed,
    Reading(BufReader<Box<dyn Read + 's>>),
    Writing(BufWriter<Box<dyn Write + 's>>),
}

impl<'a, 's> Files<'a, 's> {
    pub fn new(Streams { input, output, errors }: Streams<'s>, arguments: &'a [OsString]) -> Self {
        let streams = vec![reading(input), writing(output), writing(errors)];
        Self { arguments, streams, is_watched: io::stdout().is_terminal() }
    }

    pub fn open(&mut self, argument: u64, for_writing: bool) -> Option<u64> {
        let path = self.arguments.get(usize::try_from(argument).ok()?)?;
        let closed = |&at: &usize| matches!(self.streams.get(at), None | Some(Stream::Closed));
        let free = (STANDARD..MAX_STREAMS).find(closed)?;
        let stream = if for_writing {
            writing(File::create(path).ok()?)
        } else {
            reading(File::open(path).ok()?)
        };
        self.streams.resize_with(self.streams.len().max(free + 1), || Stream::Closed);
        self.streams[free] = stream;
        Some(free as u64)
    }

    pub fn close(&mut self, stream: u64) -> io::Result<()> {
        if stream < STANDARD as u64 {
            return Ok(());
        }
        match self.streams.get_mut(stream as usize) {
            Some(stream) => std::mem::replace(stream, Stream::Closed).flush(),
            None => Ok(()),
        }
    }

    /// A stream that can't be read has ended. The error is that of flushing the output.
    pub fn get(&mut self, stream: u64) -> io::Result<Option<u8>> {
        if let [Stream::Reading(input), output, ..] = &mut self.streams[..]
            && stream == 0
            && input.buffer().is_empty()
        {
            output.flush()?;
        }
        let Some(Stream::Reading(reader)) = self.streams.get_mut(stream as usize) else {
            return Ok(None);
        };
        let byte = reader.fill_buf().ok().and_then(|bytes| bytes.first().copied());
        reader.consume(byte.is_some().into());
        Ok(byte)
    }

    pub fn put(&mut self, stream: u64, byte: u8) -> io::Result<()> {
        let Some(Stream::Writing(writer)) = self.streams.get_mut(stream as usize) else {
            return Ok(());
        };
        writer.write_all(&[byte])?;
        if byte == b'\n' && stream < STANDARD as u64 && self.is_watched {
            writer.flush()
        } else {
            Ok(())
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        let flushed: Vec<_> = self.streams.iter_mut().map(Stream::flush).collect();
        flushed.into_iter().collect()
    }
}

impl Stream<'_> {
    fn flush(&mut self) -> io::Result<()> {
        if let Self::Writing(writer) = self { writer.flush() } else { Ok(()) }
    }
}

fn reading<'s>(reader: impl Read + 's) -> Stream<'s> {
    Stream::Reading(BufReader::new(Box::new(reader)))
}

fn writing<'s>(writer: impl Write + 's) -> Stream<'s> {
    Stream::Writing(BufWriter::new(Box::new(writer)))
}
