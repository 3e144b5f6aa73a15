package newdos

var routeCommand = command{
	name: "ROUTE",
	usage: "ROUTE [DEVICE [DEVICE...]]\n" +
		"ROUTE CLEAR",
	summary: "Show or set where a device's data goes.",
	details: "The devices are KB (keyboard), DO (display), PR (printer), NL (none) and\n" +
		"MM=address (a routine); on the Model III also RI and RO (serial in and out).\n" +
		"Example: ROUTE DO,DO,PR",
	run: (*job).route,
}

func (j *job) route() error {
	p := j.args
	if !p.More() {
		for _, r := range j.devices.routes {
			j.showf("%v\n", r)
		}
		return p.Err()
	}
	if p.Take("CLEAR") {
		if err := p.End(); err != nil {
			return err
		}
		j.devices.routes = nil
		return nil
	}
	from := j.takeDevice(j.ownDevices())
	if err := p.Err(); err != nil {
		return err
	}
	j.devices.unroute(from)
	for p.More() {
		r := j.takeRoute(from)
		if p.Err() == nil {
			j.devices.routes = append(j.devices.routes, r)
		}
	}
	return p.Err()
}

// ownDevices returns the devices that this model has.
func (j *job) ownDevices() []device {
	own := []device{deviceKeyboard, deviceDisplay, devicePrinter}
	if j.isModelIII() {
		own = append(own, deviceSerialIn, deviceSerialOut)
	}
	return own
}

func (j *job) takeDevice(allowed []device) device {
	for _, d := range allowed {
		if j.args.Take(string(d)) {
			return d
		}
	}
	j.args.Fail(ErrIllegalKeyword)
	return deviceNull
}

// takeRoute takes the far end of a route.
func (j *job) takeRoute(from device) route {
	r := route{from: from, to: j.takeDevice(append(j.ownDevices(), deviceNull, deviceMemory))}
	switch {
	case r.to == deviceMemory:
		r.address = j.args.Address(userMemory)
	case r.to != deviceNull && r.to.isInput() != from.isInput():
		j.args.Fail(ErrBadParameter)
	case !j.hasRoomForRoute():
		j.args.Fail(ErrInsufficientMemory)
	}
	return r
}

// hasRoomForRoute reports whether the DOS's table has a free place. A route to a
// routine in memory needs none, since the routine brings its own.
func (j *job) hasRoomForRoute() bool {
	const placesInModelI, placesInModelIII = 4, 6
	free := placesInModelI
	if j.isModelIII() {
		free = placesInModelIII
	}
	for _, r := range j.devices.routes {
		if r.to != deviceMemory {
			free--
		}
	}
	return free > 0
}
