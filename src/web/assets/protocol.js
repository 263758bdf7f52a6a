// The types of the JSON that the page and the server exchange. There is no code here.
//
// They mirror `outgoing.rs` and `incoming.rs`, and docs/web.md describes them for users. Lengths are
// in mm or degrees, and channels count from 1. An axis's slot is its index in its channel.

/**
 * What does not change from cycle to cycle.
 * @typedef {object} MachineDescription
 * @property {string} name The instance's name.
 * @property {string} clock `realtime`, `fast` or `stepped`.
 * @property {number} cycle_time_us
 * @property {ChannelDescription[]} channels
 * @property {string[]} pins The paths that a new page pins to its timeline.
 */

/**
 * @typedef {object} ChannelDescription
 * @property {string[]} axes The axes' names, by slot.
 * @property {string[]} programs The names of the programs that can be started.
 */

/**
 * One channel in one cycle.
 * @typedef {object} ChannelDisplay
 * @property {number} cycle
 * @property {number} channel
 * @property {string} plc `none`, `running`, `stopped` or `faulted`.
 * @property {string} mode Such as `AUTOMATIC`.
 * @property {string} state Such as `HOLD`.
 * @property {string[]} stops The stop conditions that are set.
 * @property {boolean} flag `area_mon_violation_detected_r`.
 * @property {boolean} error `head.error_r`.
 * @property {boolean} moving
 * @property {number[] | null} violation The point of the violation.
 * @property {Record<string, boolean>} unit The members of `suppress_area_mon_manual_mode`, and `plc_present_w`.
 * @property {number} override In %.
 * @property {number} feed In mm/min.
 * @property {string} file The file of the block being run, or `-` for a manual block.
 * @property {number} line 0 if no block is being run.
 * @property {string} line_text
 * @property {AxisDisplay[]} axes By slot.
 * @property {AreaDisplay[]} areas
 */

/**
 * @typedef {object} AxisDisplay
 * @property {string} name
 * @property {number} position
 * @property {number} tcp The TCP's coordinate in this slot.
 * @property {number} lag
 * @property {number[] | null} limits The negative and the positive software limit, while they are monitored.
 * @property {boolean} homed
 * @property {boolean} released Whether it can be jogged now.
 */

/**
 * A workspace or a protection area.
 * @typedef {object} AreaDisplay
 * @property {number} id
 * @property {boolean} protection
 * @property {boolean} active
 * @property {BodyDisplay[]} bodies
 */

/**
 * An outline in a plane, extruded along a third axis.
 * @typedef {object} BodyDisplay
 * @property {number[]} axes The slots of the outline's two axes, and then that of the excursion.
 * @property {number[][]} points A polygon's corners, or a circle's centre.
 * @property {number} radius 0 for a polygon.
 * @property {number[]} excursion The lowest and the highest position along the third axis.
 */

/**
 * What the WebSocket brings 25 times a second. The lists hold what is new since the last frame.
 * @typedef {object} PanelFrame
 * @property {ChannelDisplay} state
 * @property {[path: string, cycle: number, value: unknown][]} changes Of the pinned signals.
 * @property {number} skipped For how many cycles the changes were lost.
 * @property {MessageDisplay[]} messages
 * @property {string[]} refusals Why messages of this page were not carried out.
 * @property {Record<string, unknown>} values The value of each watched path.
 */

/**
 * A message of the instance's log.
 * @typedef {object} MessageDisplay
 * @property {number} cycle
 * @property {number} channel 0 for the platform or the PLC.
 * @property {number} id 0 if it has none.
 * @property {string} severity `notice`, `warning` or `error`.
 * @property {string} text
 * @property {{title: string, cause: string, remedy: string} | null} explanation
 */

/**
 * A member or a variable in the tree of symbols.
 * @typedef {object} SymbolNode
 * @property {string} path
 * @property {string} type The name of its ST type.
 * @property {boolean} leaf Whether it has a value and no children.
 * @property {boolean} writable
 */

/**
 * @typedef {object} SymbolList
 * @property {SymbolNode[]} nodes
 * @property {boolean} more Whether some were left out because of a limit.
 */

/**
 * What each route under `/api/` answers.
 * @typedef {object} RouteAnswers
 * @property {MachineDescription} machine
 * @property {SymbolList & {node: SymbolNode | null}} symbols
 * @property {SymbolList} search
 * @property {{text: string}} scenario
 */

/**
 * What the page sends over the WebSocket. A message without any field is a sign of life.
 * @typedef {object} PageMessage
 * @property {number} [channel] The channel to show and operate from now on.
 * @property {string[]} [watch] The paths whose values every frame is to carry.
 * @property {string[]} [pins] The paths of which every change is to be sent.
 * @property {string} [do] The name of a command. The fields below are the commands' arguments.
 * @property {string} [block]
 * @property {string} [program]
 * @property {string} [axis]
 * @property {number} [direction] 1 or -1 presses a jog key, and 0 releases it.
 * @property {number} [speed] In mm/min.
 * @property {string} [path]
 * @property {string} [value] As ST text.
 */

export {};
