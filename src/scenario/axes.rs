//! The names by which steps and expressions address the axes of a channel.

use hlisim_hli::segment::Interface;

/// An axis, as the interface of its channel shows it.
#[derive(Clone, Debug)]
pub struct PublishedAxis {
    /// Its name in the channel, such as `X`.
    pub name: String,
    /// Its index in `gpAx`.
    pub index: usize,
}

/// For each channel of a running engine, its axes in the order of their slots.
pub fn axes_of_channels(interface: &Interface) -> Vec<Vec<PublishedAxis>> {
    let mut channels = Vec::new();
    for channel in 0..interface.layout.shape.channels {
        let names = interface.axis_names(channel);

        let mut axes = Vec::new();
        for (name, status) in names.into_iter().zip(interface.status(channel).axis().iter()) {
            axes.push(PublishedAxis { name, index: status.index().get() as usize });
        }
        channels.push(axes);
    }
    channels
}
