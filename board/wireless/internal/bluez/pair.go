package bluez

import (
	"cmp"

	"github.com/godbus/dbus/v5"

	"treadle/board/wireless/internal/bus"
)

const agentPath = dbus.ObjectPath("/treadle/agent")

// Pair bonds with a device, trusts it so that it may come back unasked, and connects.
func (r *Radio) Pair(d Device) error {
	refusal := r.bond(d)
	// Many MIDI pedals have no use for a bond and refuse one. Trust is enough for BlueZ to remember them.
	unbonded := d.Kind == MIDI && bus.Is(refusal, "AuthenticationFailed", "AuthenticationRejected", "AuthenticationCanceled")
	if refusal != nil && !unbonded {
		return refusal
	}
	if err := r.line.Set(d.Path, deviceFace, "Trusted", true); err != nil {
		return err
	}
	err := r.Connect(d)
	if err != nil && !d.Known {
		_ = r.Remove(d) // half a pairing would only be in the way of the next try
	}
	return err
}

func (r *Radio) bond(d Device) error {
	// Without Pairable, the keys are not kept.
	var pairable bool
	if err := cmp.Or(
		r.line.Get(d.adapter, adapterFace, "Pairable", &pairable),
		r.line.Export(agent{d.Path}, agentPath, "org.bluez.Agent1"),
		r.line.Do("/org/bluez", "org.bluez.AgentManager1.RegisterAgent", agentPath, "NoInputNoOutput"),
		r.line.Set(d.adapter, adapterFace, "Pairable", true),
	); err != nil {
		return err
	}
	defer func() { _ = r.line.Set(d.adapter, adapterFace, "Pairable", pairable) }()
	if err := r.line.Do(d.Path, deviceFace+".Pair"); !bus.Is(err, "AlreadyExists") {
		return err
	}
	return nil
}

// agent answers for a unit that has no screen or keys: yes to the chosen device, and no to any other.
type agent struct{ chosen dbus.ObjectPath }

func (a agent) RequestAuthorization(device dbus.ObjectPath) *dbus.Error {
	if device != a.chosen {
		return dbus.NewError("org.bluez.Error.Rejected", nil)
	}
	return nil
}

func (a agent) RequestConfirmation(device dbus.ObjectPath, _ uint32) *dbus.Error {
	return a.RequestAuthorization(device)
}

func (a agent) AuthorizeService(device dbus.ObjectPath, _ string) *dbus.Error {
	return a.RequestAuthorization(device)
}

// RequestPinCode gives the code that old devices without keys are made with.
func (a agent) RequestPinCode(device dbus.ObjectPath) (string, *dbus.Error) {
	return "0000", a.RequestAuthorization(device)
}

func (agent) Cancel() *dbus.Error  { return nil }
func (agent) Release() *dbus.Error { return nil }
