//! Sum commands: many reads, writes or subscriptions in one request.

use super::connection::Connection;
use super::target::Target;
use super::wire::{
    Answer, Code, FRAME_LIMIT, Header, PLC_PORT, code_of, group, take_bytes, take_words, words,
};

const ITEM_LIMIT: u32 = 10_000;

fn items<const N: usize>(data: &mut &[u8], count: u32) -> Answer<Vec<[u32; N]>> {
    (0..count).map(|_| take_words(data)).collect()
}

/// Each result with its length, then all the data.
fn packed(answers: &[Answer]) -> Vec<u8> {
    let heads = answers
        .iter()
        .flat_map(|answer| words(&[code_of(answer), answer.as_ref().map_or(0, |data| data.len() as u32)]));
    heads.chain(answers.iter().flatten().flatten().copied()).collect()
}

impl Connection {
    pub fn sum(&mut self, header: &Header, kind: u32, count: u32, ceiling: u32, mut data: &[u8]) -> Answer {
        let (port, data) = (header.target.port.get(), &mut data);
        if count > ITEM_LIMIT {
            return Err(Code::WrongSize);
        }
        let reply = match kind {
            group::SUM_WRITE => {
                let heads = items(data, count)?;
                let changes = heads
                    .into_iter()
                    .map(|[group, offset, length]| {
                        self.change(port, group, offset, take_bytes(data, length)?)
                    })
                    .collect();
                self.apply(changes).iter().flat_map(|answer| code_of(answer).to_le_bytes()).collect()
            }
            group::SUM_READ_WRITE => self.sum_read_write(port, items(data, count)?, data)?,
            group::SUM_SUBSCRIBE => {
                let subscribe = |request: [u32; 10]| {
                    let answer = self.subscribe(header, std::array::from_fn(|index| request[index]));
                    words(&[code_of(&answer), answer.unwrap_or(0)])
                };
                items(data, count)?.into_iter().flat_map(subscribe).collect()
            }
            group::SUM_UNSUBSCRIBE => items(data, count)?
                .into_iter()
                .flat_map(|[handle]| code_of(&self.unsubscribe(handle)).to_le_bytes())
                .collect(),
            _ => self.sum_read(port, kind, count, data)?,
        };
        if reply.len() > ceiling as usize { Err(Code::WrongSize) } else { Ok(reply) }
    }

    fn read_all(&self, targets: &[(Answer<Target>, u32)]) -> Answer<Vec<Answer>> {
        let total: usize = targets
            .iter()
            .map(|(target, length)| target.as_ref().map_or(0, |target| target.size().min(*length as usize)))
            .sum();
        if total > FRAME_LIMIT {
            return Err(Code::WrongSize);
        }
        self.in_one_cycle(|image| {
            targets
                .iter()
                .map(|(target, length)| target.as_ref().map_err(|code| *code)?.read(image, *length))
                .collect()
        })
    }

    fn sum_read(&mut self, port: u16, kind: u32, count: u32, data: &mut &[u8]) -> Answer {
        // Without a count, the reply is the data alone.
        let is_bare = count == 0 && kind == group::SUM_READ;
        let heads: Vec<[u32; 3]> =
            items(data, if is_bare { (data.len() as u32 / 12).min(ITEM_LIMIT) } else { count })?;
        if heads.iter().map(|head| u64::from(head[2])).sum::<u64>() > FRAME_LIMIT as u64 {
            return Err(Code::WrongSize);
        }
        let cut = |target, length: u32| {
            if let Target::Fixed(bytes) = target {
                Target::Fixed(bytes.into_iter().take(length as usize).collect::<Box<[u8]>>().into())
            } else {
                target
            }
        };
        let targets: Vec<_> = heads
            .iter()
            .map(|&[group, offset, length]| {
                (self.target(port, group, offset, length).map(|target| cut(target, length)), length)
            })
            .collect();
        let answers = self.read_all(&targets)?;
        let mut reply = match kind {
            group::SUM_READ_PACKED => return Ok(packed(&answers)),
            group::SUM_READ_WITH_LENGTHS => packed(&answers)[..8 * answers.len()].to_vec(),
            _ if is_bare => answers
                .iter()
                .find_map(|answer| answer.as_ref().err())
                .map_or(Ok(Vec::new()), |code| Err(*code))?,
            _ => answers.iter().flat_map(|answer| code_of(answer).to_le_bytes()).collect(),
        };
        for (answer, [_, _, length]) in answers.into_iter().zip(heads) {
            let end = reply.len() + length as usize;
            reply.extend(answer.unwrap_or_default());
            reply.resize(end, 0);
        }
        Ok(reply)
    }

    /// Values by name come from one cycle here too.
    fn sum_read_write(&mut self, port: u16, heads: Vec<[u32; 4]>, data: &mut &[u8]) -> Answer {
        let (mut targets, mut total) = (Vec::new(), 0);
        for [group, _, ceiling, length] in heads {
            let written = take_bytes(data, length)?;
            let target = match (port, group) {
                (PLC_PORT, group::VALUE_BY_NAME) => self.find(written).map(|found| found.target),
                _ if total > FRAME_LIMIT => return Err(Code::WrongSize),
                _ => self
                    .read_write(port, group, ceiling, written)
                    .inspect(|reply| total += reply.len())
                    .map(Target::Fixed),
            };
            targets.push((target, ceiling));
        }
        Ok(packed(&self.read_all(&targets)?))
    }
}
