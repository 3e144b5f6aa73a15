package newdos

import (
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/diskopt"
)

var formatCommand = command{
	name:    "FORMAT",
	usage:   "FORMAT DRIVE[=TRACKS],[NAME],[MM/DD/YY],[PASSWORD],OPTION...",
	summary: "Erase a disk, and give it an empty directory.",
	details: "Y does not ask about a disk with data, and NDMW does not wait for the disk.\n" +
		"ODN=name and DDND check the old label; KDN and KDD keep its name and date.\n" +
		"DPDN=n takes that PDRIVE entry, and DDSL=n and DDGA=n place the directory.\n" +
		"PFST=n and PFTC=n format only those tracks; RWF writes no directory.\n" +
		"Example: FORMAT 1,WORK,,,Y,NDMW",
	run: (*job).format,
}

func (j *job) format() error {
	p := j.args
	p.More()
	work := diskJob{job: j, target: j.takeDiskArgument(), label: disk.DefaultLabel()}
	if p.Given() {
		work.label.Name = []byte(p.DiskName())
	}
	work.label.Date = j.takeDate()
	if p.Given() {
		work.label.Password = p.Password()
	}
	work.options = diskopt.Parse(p, diskopt.ForFormat)
	if err := p.Err(); err != nil {
		return err
	}
	if !work.has(diskopt.Y | diskopt.PFST | diskopt.Inspecting) {
		work.options.Add(diskopt.N)
	}

	j.show("STARTING DISKETTE FORMAT\n")
	work.swaps.drive[roleDestination] = work.target.drive
	if err := work.planSwaps(roleDestination); err != nil {
		return err
	}
	return j.remountSystem(&work.swaps, work.formatTarget())
}

var errFolderHasNoTracks = errors.New("a folder has no tracks to format by themselves")

func (j *diskJob) formatTarget() error {
	if err := j.mountDestination(); err != nil {
		return err
	}
	switch {
	case !j.has(diskopt.PFST | diskopt.RWF | diskopt.BDU):
		return j.finish(j.newDisk(j.currentSettings()))
	case j.drive().IsFolder():
		return syserr.Explained(ErrIllegalFunction, errFolderHasNoTracks)
	case j.has(diskopt.PFST):
		return j.finish(j.old, j.formatSomeTracks())
	}
	return j.finish(j.formatWithoutDirectory())
}

func (j *diskJob) formatWithoutDirectory() (*disk.Disk, error) {
	g := j.geometry(j.old)
	if err := j.startFormatting(g); err != nil {
		return nil, err
	}
	d, err := disk.NewRaw(j.old.Medium(), g)
	if err == nil && !j.has(diskopt.RWF) {
		j.announceVerifying()
	}
	return d, unfitting(err)
}

func (j *diskJob) formatSomeTracks() error {
	j.show("FORMATTING\n")
	first, count := j.options.FirstTrack, j.options.Tracks
	if first+count > j.old.Geometry().TC {
		return ErrBadParameter
	}
	if err := j.old.FormatTracks(first, count); err != nil {
		return unfitting(err)
	}
	if !j.has(diskopt.RWF) {
		j.announceVerifying()
	}
	return nil
}
