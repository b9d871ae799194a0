// Package seq is a client of the ALSA sequencer, in the terms of the kernel's
// sound/asequencer.h. It asks for MIDI 1.0, so the kernel converts MIDI 2.0.
package seq

import (
	"fmt"
	"unsafe"
)

// Addr is where a port is.
type Addr struct{ Client, Port uint8 }

// String writes the address as aconnect does.
func (a Addr) String() string { return fmt.Sprintf("%d:%d", a.Client, a.Port) }

const (
	systemClient  = 0
	announcePort  = 1
	throughClient = 14
	toSubscribers = 254
	queueDirect   = 253
)

// Role is a port's capabilities.
type Role uint32

// The roles that a port can have.
const (
	Source  = capRead | capSubsRead   // anyone may listen to it
	Sink    = capWrite | capSubsWrite // anyone may send to it
	Private = capRead | capNoExport   // it sends only where its owner says
)

const (
	capRead      Role = 1 << 0
	capWrite     Role = 1 << 1
	capSubsRead  Role = 1 << 5
	capSubsWrite Role = 1 << 6
	capNoExport  Role = 1 << 7
	capInactive  Role = 1 << 8 // a MIDI 2.0 group that is not in use; since Linux 6.5
	capEndpoint  Role = 1 << 9 // all of a MIDI 2.0 device's groups at once; since Linux 6.5

	typeGeneric     = 1 << 1
	typeApplication = 1 << 20
	kernelClient    = 2
	filterByEvent   = 1 << 31
)

type clientInfo struct {
	client, kind int32
	name         [64]byte
	filter       uint32
	_            [8]byte
	eventFilter  [32]byte // a bit for each type of event
	_            [2]int32
	card         int32
	_            [60]byte
}

type portInfo struct {
	addr       Addr
	name       [64]byte
	capability Role
	kind       uint32
	_          [5]int32
	_          uintptr // makes it 168 bytes on 64-bit systems and 164 on 32-bit ones
	_          [64]byte
}

type subscription struct {
	sender, dest Addr
	_            [19]uint32
}

type clientPool struct {
	client, _, input int32
	_                [19]int32
}

// event has the layout of snd_seq_ev_ctrl for its data. Notes use the first three bytes.
type event struct {
	kind, flags, _, queue   uint8
	_                       [2]uint32
	source, dest            Addr
	channel, note, velocity uint8
	_                       uint8
	param                   uint32
	value                   int32
}

const eventSize = int(unsafe.Sizeof(event{}))

// An ioctl's number holds its direction, its argument's size, 'S' and a serial number.
const (
	reads  = 2<<30 | 'S'<<8
	writes = 1<<30 | 'S'<<8

	getClientID     = reads | unsafe.Sizeof(int32(0))<<16 | 0x01
	getClientInfo   = reads | writes | unsafe.Sizeof(clientInfo{})<<16 | 0x10
	setClientInfo   = writes | unsafe.Sizeof(clientInfo{})<<16 | 0x11
	createPort      = reads | writes | unsafe.Sizeof(portInfo{})<<16 | 0x20
	subscribe       = writes | unsafe.Sizeof(subscription{})<<16 | 0x30
	unsubscribe     = writes | unsafe.Sizeof(subscription{})<<16 | 0x31
	setClientPool   = writes | unsafe.Sizeof(clientPool{})<<16 | 0x4C
	getSubscription = reads | writes | unsafe.Sizeof(subscription{})<<16 | 0x50
	nextClient      = reads | writes | unsafe.Sizeof(clientInfo{})<<16 | 0x51
	nextPort        = reads | writes | unsafe.Sizeof(portInfo{})<<16 | 0x52
)
