// Blepedal makes the virtual Pi's second Bluetooth adapter a MIDI foot controller,
// through BlueZ's GATT server. It sends each line of its input, a message in hex.
package main

import (
	"bufio"
	"encoding/hex"
	"log"
	"os"
	"time"

	"github.com/godbus/dbus/v5"
	"github.com/godbus/dbus/v5/prop"
)

const (
	midiService = "03b80e5a-ede8-4b33-a751-6ce34ec4c700"
	midiData    = "7772e5db-3868-4112-a1a9-f2669d106bf3"

	adapter       = dbus.ObjectPath("/org/bluez/hci1")
	application   = dbus.ObjectPath("/pedal")
	service       = application + "/midi"
	data          = service + "/data"
	advertisement = dbus.ObjectPath("/advertisement")
	dataFace      = "org.bluez.GattCharacteristic1"
)

type properties = map[string]any

type objects map[dbus.ObjectPath]map[string]properties

func (o objects) GetManagedObjects() (objects, *dbus.Error) { return o, nil }

// port answers a read with nothing, as MIDI over Bluetooth asks.
type port struct{}

func (port) ReadValue(properties) ([]byte, *dbus.Error) { return nil, nil }
func (port) WriteValue([]byte, properties) *dbus.Error  { return nil }
func (port) StartNotify() *dbus.Error                   { return nil }
func (port) StopNotify() *dbus.Error                    { return nil }

// agent accepts any bond, as a pedal in pairing mode does.
type agent struct{}

func (agent) RequestAuthorization(dbus.ObjectPath) *dbus.Error { return nil }

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// advertise keeps starting afresh, as btvirt sends an advertisement once and a real radio repeats it.
func advertise(radio dbus.BusObject) {
	const face = "org.bluez.LEAdvertisingManager1"
	for {
		if err := radio.Call(face+".RegisterAdvertisement", 0, advertisement, properties{}).Err; err != nil {
			log.Print(err)
		}
		time.Sleep(2 * time.Second)
		radio.Call(face+".UnregisterAdvertisement", 0, advertisement)
	}
}

func main() {
	bus, err := dbus.SystemBus()
	must(err)
	must(bus.Export(objects{
		service: {"org.bluez.GattService1": {"UUID": midiService, "Primary": true}},
		data:    {dataFace: {"UUID": midiData, "Service": service, "Flags": []string{"read", "write-without-response", "notify"}}},
	}, application, "org.freedesktop.DBus.ObjectManager"))
	must(bus.Export(port{}, data, dataFace))
	_, err = prop.Export(bus, advertisement, prop.Map{"org.bluez.LEAdvertisement1": {
		"Type": {Value: "peripheral"}, "Discoverable": {Value: true}, "ServiceUUIDs": {Value: []string{midiService}}, "LocalName": {Value: "Airwah"},
	}})
	must(err)

	must(bus.Export(agent{}, application, "org.bluez.Agent1"))
	agents := bus.Object("org.bluez", "/org/bluez")
	must(agents.Call("org.bluez.AgentManager1.RegisterAgent", 0, application, "NoInputNoOutput").Err)
	must(agents.Call("org.bluez.AgentManager1.RequestDefaultAgent", 0, application).Err)

	radio := bus.Object("org.bluez", adapter)
	must(radio.SetProperty("org.bluez.Adapter1.Alias", dbus.MakeVariant("Airwah")))
	must(radio.SetProperty("org.bluez.Adapter1.Powered", dbus.MakeVariant(true)))
	must(radio.Call("org.bluez.GattManager1.RegisterApplication", 0, application, properties{}).Err)
	go advertise(radio)

	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		// A packet has a header, and a message a timestamp, here both of time 0.
		packet, err := hex.DecodeString("8080" + lines.Text())
		must(err)
		must(bus.Emit(data, "org.freedesktop.DBus.Properties.PropertiesChanged", dataFace, properties{"Value": packet}, []string{}))
	}
}
