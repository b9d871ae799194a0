package seq

import (
	"bytes"
	"slices"
	"strings"
)

// NoCard is the Card of a port that a program made, as BlueZ does.
const NoCard = -1

// Port is another client's port.
type Port struct {
	Addr
	Name string // with its client's
	Card int
	Role Role
}

// Is reports whether the port can play this role.
func (p Port) Is(role Role) bool { return p.Role&role == role }

// Through reports whether the port only hands back what is sent to it.
func (p Port) Through() bool { return p.Client == throughClient }

// portsOf picks those of one client's ports that carry each of its messages once.
func portsOf(client *clientInfo, infos []portInfo) (ports []Port) {
	infos = slices.DeleteFunc(infos, func(p portInfo) bool { return p.capability&(capNoExport|capInactive) != 0 })
	if slices.ContainsFunc(infos, func(p portInfo) bool { return p.capability&capEndpoint == 0 }) {
		infos = slices.DeleteFunc(infos, func(p portInfo) bool { return p.capability&capEndpoint != 0 })
	}
	card := NoCard
	if client.kind == kernelClient {
		card = int(client.card)
	}
	owner := text(client.name[:])
	for _, info := range infos {
		name := text(info.name[:])
		if !strings.Contains(name, owner) {
			name = strings.TrimSpace(owner + " " + name)
		}
		ports = append(ports, Port{Addr: info.addr, Name: name, Card: card, Role: info.capability})
	}
	return ports
}

func text(field []byte) string {
	field, _, _ = bytes.Cut(field, []byte{0})
	return strings.TrimSpace(string(field))
}
