package ptdos

import "example.com/dosfamily/ptdos/internal/args"

var createCommand = command{
	name:    "CREATE",
	usage:   "CREATE NAME[,TYPE[,BLOCKSIZE]]",
	summary: "Make an empty file.",
	details: "The type is . and the block size 4C0 unless given.",
	run:     (*job).create,
}

func (j *job) create() error {
	name, spec, err := j.parseNewFile(3)
	if err != nil {
		return err
	}
	return j.sys.Create(name, spec)
}

var createIfMissingCommand = command{
	name:    "$CREATE",
	usage:   "$CREATE NAME[,TYPE[,BLOCKSIZE[,ATTRIBUTES]]]",
	summary: "Make an empty file, unless it exists.",
	run:     (*job).createIfMissing,
}

func (j *job) createIfMissing() error {
	name, spec, err := j.parseNewFile(4)
	if err != nil || j.sys.exists(name) {
		return err
	}
	return j.sys.Create(name, spec)
}

// parseNewFile parses at most so many of a name, a type, a block size and attributes.
func (j *job) parseNewFile(most int) (string, Spec, error) {
	a, err := j.parseNamed(most)
	if err != nil {
		return "", Spec{}, err
	}
	spec := dataSpec.onDisk()
	if a.At(1) != "" {
		if spec.Type, err = args.ParseType(a.At(1)); err != nil {
			return "", Spec{}, err
		}
	}
	if spec.BlockSize, err = args.BlockSize.ParseOr(a.At(2), spec.BlockSize); err != nil {
		return "", Spec{}, err
	}
	spec.Protection, err = args.ParseProtection(a.At(3), 0)
	return a.At(0), specOf(spec), err
}
