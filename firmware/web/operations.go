package web

// effect is what an operation does to the pedal.
type effect int

const (
	reads   effect = iota // nothing, so GET may ask for it
	changes               // the sound, or a radio
	writes                // the SD card, which wears
)

// operations is those that take and give JSON. The ones with a file are in files.go.
var operations = map[string]effect{
	"status": reads, "params": reads, "values": reads, "get": reads,
	"set": changes, "stomp": changes, "board.work": changes, "board.midi": changes, "screen.work": changes,
	"learn": writes, "calibrate": writes,

	"preset.list": reads, "preset.show": reads, "preset.load": changes, "preset.undo": changes, "preset.send": changes,
	"preset.save": writes, "preset.delete": writes, "preset.import": writes, "preset.rename": writes, "preset.program": writes,

	"scene.list": reads, "scene.load": changes, "scene.add": changes, "scene.rename": changes, "scene.move": changes,
	"scene.delete": changes, "scene.set": changes, "scene.unset": changes, "scene.send": changes,

	"setlist.list": reads, "setlist.show": reads, "setlist.use": changes,
	"setlist.new": writes, "setlist.rename": writes, "setlist.delete": writes, "setlist.import": writes,
	"setlist.add": writes, "setlist.edit": writes, "setlist.move": writes, "setlist.remove": writes,

	"amp.list": reads, "amp.show": reads, "amp.delete": writes,
	"cab.list": reads, "cab.show": reads, "cab.delete": writes,

	"config": reads, "config.set": writes,

	"bluetooth.list": reads, "bluetooth.scan": changes, "bluetooth.pair": writes, "bluetooth.forget": writes,
	"hotspot": reads, "hotspot.code": writes, "hotspot.on": writes, "hotspot.off": writes, "hotspot.renew": writes,
	"gig": reads, "gig.on": writes, "gig.off": writes,
}
